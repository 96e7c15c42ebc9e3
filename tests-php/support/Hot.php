<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use RuntimeException;
use ZM\Cache\Status;

/** Reads a value so often that it is lent, or remembered where nothing is lent. */
final class Hot
{
    /** Enough for the smallest array that has just been rewritten, in either kind of process. */
    public const READS = 25;

    /** Gives what the last read gave. */
    public static function read(callable $read, mixed ...$arguments): mixed
    {
        for ($i = 1; $i < self::READS; $i++) {
            $read(...$arguments);
        }
        return $read(...$arguments);
    }

    /** Reads until an image has been added. That takes longer if another process has a lock, as a reader waits for none. */
    public static function untilImage(callable $read, mixed ...$arguments): void
    {
        $before = Status::get()['memory_images'];
        for ($deadline = time() + 50; Status::get()['memory_images'] <= $before; self::read($read, ...$arguments)) {
            time() < $deadline || throw new RuntimeException('no image was added');
        }
    }

    /**
     * Gives what the first read and the last gave, which for a new value are a cold and a hot one.
     *
     * @return array{cold: mixed, hot: mixed}
     */
    public static function coldAndHot(callable $read, mixed ...$arguments): array
    {
        return ['cold' => $read(...$arguments), 'hot' => self::read($read, ...$arguments)];
    }
}
