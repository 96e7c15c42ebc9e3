--TEST--
Swoole's coroutines and workers share the APCu functions, and one worker computes an entry whose callback yields
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('SWOOLE_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

echo Php::run(<<<'PHP'
    use Swoole\{Coroutine, Process};
    $generate = function (string $key) {
        apcu_add("$key by " . getmypid(), true) && apcu_inc("workers of $key");
        Coroutine::sleep(0.02);
        return (object) ['key' => $key];
    };
    $work = function () use ($generate) {
        foreach (range(0, 19) as $i) {
            go(fn () => apcu_entry('key' . $i % 2, $generate)->key === 'key' . $i % 2 && apcu_inc('right'));
        }
    };
    foreach (range(1, 3) as $worker) {
        (new Process($work, enable_coroutine: true))->start();
    }
    while ($ended = Process::wait()) {
        echo $ended['code'], $ended['signal'], ' ';
    }
    echo json_encode(apcu_fetch(['workers of key0', 'workers of key1', 'right'])), "\n";
    PHP, ['extension' => getenv('SWOOLE_SO'), 'zm_cache.apcu' => 1, 'apc.enable_cli' => 1])->output();
?>
--EXPECT--
00 00 00 {"workers of key0":1,"workers of key1":1,"right":60}
