<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Offload;

use Aol\Offload\Lock\OffloadLockBypass;
use PHPUnit\Framework\Attributes\DataProvider;
use ZM\Cache\Test\Wait;

final class LockTest extends OffloadCase
{
    public static function locks(): array
    {
        return self::named(...self::ALL_BACKENDS);
    }

    public static function locksToWaitFor(): array
    {
        return self::withOneMemcached(self::locks());
    }

    /** @dataProvider locks */
    #[DataProvider('locks')]
    public function testExcludesUntilUnlocked(string $name): void
    {
        $lock = self::lock($name);
        foreach ([$this->key, "a b:\0$this->key", str_repeat($this->key, 2000)] as $key) {
            $token = $lock->lock($key, 60);
            self::assertNotNull($token);
            self::assertNull($lock->lock($key, 60));
            self::assertNotNull($lock->lock("$key.other", 60));
            self::assertTrue($lock->unlock($token));
            self::assertFalse($lock->unlock($token));
            self::assertNotNull($lock->lock($key, 60));
        }
    }

    /** @dataProvider locksToWaitFor */
    #[DataProvider('locksToWaitFor')]
    public function testTimedOutOwnerCannotFreeItsSuccessor(string $name): void
    {
        $lock = self::lock($name);
        foreach ([0, 0.01] as $timeout) {
            $late = $lock->lock($this->key, $timeout);
            self::assertNotNull($late);
            $next = Wait::until(fn () => $lock->lock($this->key, 60), 'the lock to time out');
            self::assertFalse($lock->unlock($late));
            self::assertNull($lock->lock($this->key, 60));
            self::assertTrue($lock->unlock($next));
        }
    }

    /** @dataProvider locks */
    #[DataProvider('locks')]
    public function testOtherTokensFreeNothing(string $name): void
    {
        $lock = self::lock($name);
        $token = $lock->lock($this->key, 400 * 86400);
        foreach ([null, 5, [], '', $this->key, "x$token", 'x' . substr($token, 1)] as $other) {
            self::assertFalse($lock->unlock($other));
        }
        self::assertNull($lock->lock($this->key, 60));
        self::assertTrue($lock->unlock($token));
    }

    /** @dataProvider locks */
    #[DataProvider('locks')]
    public function testNegativeTimeoutIsNamed(string $name): void
    {
        $this->expectExceptionMessage('$timeout_seconds must be 0 or more seconds, -1 given');
        self::lock($name)->lock($this->key, -1);
    }

    public function testBypassAlwaysSucceeds(): void
    {
        $lock = new OffloadLockBypass();
        self::assertNotNull($lock->lock($this->key, 60));
        self::assertTrue($lock->unlock($lock->lock($this->key, 60)));
    }
}
