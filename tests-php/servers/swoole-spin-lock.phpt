--TEST--
A waiting Swoole coroutine lets the holder in the same process go on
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
    use Swoole\Coroutine;
    use ZM\Store\{LightCache, Lock\SpinLock};
    Coroutine\run(function () {
        for ($i = 0; $i < 20; $i++) {
            go(fn () => SpinLock::transaction('n', function () {
                $n = LightCache::get('n');
                Coroutine::sleep(0.002);
                LightCache::set('n', $n + 1);
            }));
        }
    });
    echo LightCache::get('n'), "\n";
    Coroutine\run(function () {
        SpinLock::lock('a');
        go(fn () => print var_export(SpinLock::lock('a', 0.01), true) . "\n");
        echo "not blocked\n";
    });
    PHP, ['extension' => getenv('SWOOLE_SO')])->output();
?>
--EXPECT--
20
not blocked
false
