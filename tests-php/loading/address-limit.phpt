--TEST--
Under a limit on address space, only a command that uses the cache hears that there is no room for it
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::underValgrind('it needs more address space');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;

require __DIR__ . '/../support/autoload.php';

$run = function (string $memory, string $code): string {
    $php = [PHP_BINARY, ...Php::options(['zm_cache.memory' => $memory, 'memory_limit' => -1]), '-r', $code];
    return trim((new Process(['prlimit', '--as=' . (1 << 30), ...$php]))->wait()->output());
};
$work = '$large = str_repeat("x", 500 << 20); echo "done";';
$write = 'echo json_encode(ZM\Store\LightCache::set("key", 1));';
echo 'unused, fits at the start: ', $run('600M', $work), "\n";
echo 'unused, never fits: ', $run('2G', $work), "\n";
echo 'used without room, twice, and with room: ', $run('600M', "$work $write $write unset(\$large); $write"), "\n";
?>
--EXPECTF--
unused, fits at the start: done
unused, never fits: done
used without room, twice, and with room: done
Warning: zm_cache: no shared memory: cannot map the shared memory: %s; lower zm_cache.memory in %s
falsefalsetrue
