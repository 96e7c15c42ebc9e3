--TEST--
Coroutine::cancel() ends a wait for a lock, and a lock outlasts the coroutine that took it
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
    use ZM\Cache\Test\Show;
    use ZM\Store\Lock\SpinLock;
    require $argv[1];
    // Loading a class inside a coroutine would make it yield.
    class_exists(Show::class);
    Coroutine\run(function () {
        go(fn () => SpinLock::lock('a'));
        Coroutine::cancel(go(fn () => Show::fact('lock, and cancelled', SpinLock::lock('a'), Coroutine::isCanceled())));
        Coroutine::cancel(go(fn () => Show::fact('lock with a timeout, and cancelled', SpinLock::lock('a', 1000), Coroutine::isCanceled())));
        Coroutine::cancel(go(fn () => Show::attempt('transaction', fn () => SpinLock::transaction('a', fn () => print "ran\n"))));
        Show::fact('tryLock, unlock, tryLock', SpinLock::tryLock('a'), SpinLock::unlock('a'), SpinLock::tryLock('a'));
    });
    PHP, ['extension' => getenv('SWOOLE_SO')], [__DIR__ . '/../support/autoload.php'])->output();
?>
--EXPECT--
lock, and cancelled: false true
lock with a timeout, and cancelled: false true
transaction: ZM\Cache\Exception\CacheException: cannot take the lock: the coroutine was cancelled
tryLock, unlock, tryLock: false true true
