--TEST--
The Debian package has its files, and its module runs the demo
--SKIPIF--
<?php

if (PHP_PREFIX !== '/usr') {
    exit("skip needs Debian's PHP");
}
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
$run = fn (string ...$command): string => (new Process($command))->wait()->output();
$run(__DIR__ . '/../../packaging/build-deb', $folder);
[$package] = glob("$folder/*.deb");
echo $run('dpkg-deb', '--field', $package, 'Package', 'Depends');

$run('dpkg-deb', '--raw-extract', $package, "$folder/root");
Show::values(is_file("$folder/root" . trim(file_get_contents("$folder/root/DEBIAN/conffiles"))));
Show::values(is_executable("$folder/root/usr/bin/zm-cache"));

putenv("ZM_CACHE_SO=$folder/root" . PHP_EXTENSION_DIR . '/zm_cache.so');
echo Php::startFile(__DIR__ . '/../../examples/demo.php')->wait()->output();
?>
--EXPECTF--
Package: php8.%d-zm-cache
Depends: php8.%d-cli, phpapi-%d, libc6 (>= %s
true
true
%a
Sent 2000 requests; the shared counter reads 2000.
%a
