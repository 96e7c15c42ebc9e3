--TEST--
A file that has taken the number of the table's descriptor is never written to
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\ForeignCode;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$path = TempDir::create() . '/precious';
file_put_contents($path, str_repeat("\0", 1 << 20));
$code = <<<PHP
    \$libc = FFI::cdef('int open(const char *, int); int dup2(int, int);');
    foreach (glob('/proc/self/fd/*') as \$link) {
        str_contains((string) @readlink(\$link), 'memfd:zm_cache') && \$libc->dup2(\$libc->open('$path', 2), (int) basename(\$link));
    }
    echo json_encode(ZM\Store\LightCache::set('key', 'value'));
    PHP;
echo trim(Php::run($code, ['zm_cache.memory' => '1M'] + ForeignCode::SETTINGS)->output()), "\n";
Show::fact('written to the file', trim(file_get_contents($path), "\0"));
?>
--EXPECTF--
Warning: zm_cache: no shared memory: the program closed the table's descriptor before its first use in %s
false
written to the file: ""
