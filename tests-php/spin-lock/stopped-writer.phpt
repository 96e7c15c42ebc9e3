--TEST--
unlock() outwaits a process that was stopped inside the table
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Skip::unlessModule('CRASH_POINTS_SO');
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$code = <<<'PHP'
    use ZM\Cache\{Internal\CrashPoint, Status, Test\Fork, Test\Show, Test\Wait};
    use ZM\Store\Lock\SpinLock;

    require $argv[1];
    SpinLock::lock('lock');
    $stopped = new Fork(function (): void {
        SpinLock::tryLock('lock');
        CrashPoint::signalAt(1, SIGSTOP);
        SpinLock::tryLock('lock');
    });
    pcntl_waitpid($stopped->pid, $status, WUNTRACED);
    $waker = new Fork(function () use ($stopped): void {
        Wait::until(fn () => Status::get()['failed_writes'] > 0, 'a write to give up');
        posix_kill($stopped->pid, SIGCONT);
    });
    Show::fact('unlock', SpinLock::unlock('lock'));
    Show::fact("the waker's status", $waker->wait());
    Show::fact("the stopped process's status", $stopped->wait());
    Show::fact('tryLock', SpinLock::tryLock('lock'));
    PHP;
$ini = ['zm_cache' => false, 'extension' => [getenv('CRASH_POINTS_SO')]];
echo Php::run($code, $ini, [__DIR__ . '/../support/autoload.php'])->output();
?>
--EXPECT--
unlock: true
the waker's status: 0
the stopped process's status: 0
tryLock: true
