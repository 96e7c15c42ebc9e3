--TEST--
A table is refused to another PID namespace while it is in use, and kept for it afterwards
--SKIPIF--
<?php

exec('unshare --pid --fork true 2>&1', result_code: $status);
echo $status === 0 ? '' : 'skip needs a private PID namespace';
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '1M'];
$readInContainer = function () use ($ini): void {
    $php = [PHP_BINARY, ...Php::options($ini), '-r', 'echo "read: " . json_encode(ZM\Store\LightCache::get("key"));'];
    $outcome = (new Process(['unshare', '--pid', '--fork', ...$php]))->wait();
    Show::values(str_contains($outcome->stdout . $outcome->stderr, 'another PID namespace'), strstr($outcome->stdout, 'read: '));
};

$user = Php::start('ZM\Store\LightCache::set("key", 1); echo "ready"; sleep(60);', $ini);
$user->waitForOutput('ready');
$readInContainer();
$user->stop();
$readInContainer();
?>
--EXPECT--
true "read: null"
false "read: 1"
