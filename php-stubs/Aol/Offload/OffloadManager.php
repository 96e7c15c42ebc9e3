<?php

declare(strict_types=1);

namespace Aol\Offload;

use Aol\Offload\Cache\OffloadCacheInterface;
use Aol\Offload\Lock\OffloadLockInterface;

/** Background refresh, last known good and a single writer, in shared memory or on any cache and lock. */
class OffloadManager implements OffloadManagerInterface
{
    /** @var OffloadManagerCacheInterface */
    protected $cache;

    /** @var OffloadLockInterface */
    protected $lock;

    /** @var array<array{string, callable, array<string, mixed>}> Each with its key and options. */
    protected $tasks = [];

    /** @var array<string, mixed> */
    protected $default_options = [];

    /**
     * A null cache or lock means shared memory.
     *
     * @param array<string, mixed> $default_options
     */
    public function __construct(
        ?OffloadCacheInterface $cache = null,
        ?OffloadLockInterface $lock = null,
        array $default_options = [],
    ) {
    }

    /**
     * When the request ends: if tasks are queued, finishes the response, then drains, logging failures.
     * What those tasks queue is drained too, in up to ten passes.
     *
     * @return void
     */
    public function drainOnShutdown()
    {
    }

    public function fetch($key, callable $repopulate, $options = [])
    {
    }

    public function fetchCached($key, $ttl_fresh, callable $repopulate, $options = [])
    {
    }

    public function queue($key, callable $task, $options = [])
    {
    }

    public function queueCached($key, $ttl_fresh, callable $task, $options = [])
    {
    }

    public function getCache()
    {
    }

    public function hasWork()
    {
    }

    public function drain()
    {
    }
}
