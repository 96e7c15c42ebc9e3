<?php

declare(strict_types=1);

namespace Aol\Offload;

/** Serves cached results, and refreshes them in the background. */
interface OffloadManagerInterface
{
    public const OPTION_TTL_FRESH = 'ttl_fresh';
    public const OPTION_TTL_STALE = 'ttl_stale';
    public const OPTION_EXCLUSIVE = 'exclusive';
    public const OPTION_BACKGROUND = 'background';
    public const OPTION_BACKGROUND_TIMEOUT = 'background_timeout';
    public const OPTION_BACKGROUND_RELEASE_LOCK = 'background_release_lock';
    public const OPTION_CACHE_OPTIONS = 'cache_options';
    public const OPTION_NAMESPACE = 'namespace';
    public const OPTION_FORCE = 'force';
    public const OPTION_SINGLE_FLIGHT = 'single_flight';
    public const OPTION_STALE_IF_ERROR = 'stale_if_error';

    /**
     * Returns the cached result, and queues a refresh if it is stale. On a miss, runs the task now.
     *
     * @param string $key
     * @param callable(OffloadRun): mixed $repopulate Returns the data, or a deferred.
     * @param array<string, mixed> $options
     * @return OffloadResult
     */
    public function fetch($key, callable $repopulate, $options = []);

    /**
     * As `fetch()`, with the option `ttl_fresh`.
     *
     * @param string $key
     * @param int|float $ttl_fresh
     * @param callable(OffloadRun): mixed $repopulate
     * @param array<string, mixed> $options
     * @return OffloadResult
     */
    public function fetchCached($key, $ttl_fresh, callable $repopulate, $options = []);

    /**
     * Queues a task for `drain()`. Both TTLs default to 0 here. An exclusive task replaces the one with its key.
     *
     * @param string $key
     * @param callable(OffloadRun): mixed $task
     * @param array<string, mixed> $options
     * @return void
     */
    public function queue($key, callable $task, $options = []);

    /**
     * As `queue()`, with the option `ttl_fresh`.
     *
     * @param string $key
     * @param int|float $ttl_fresh
     * @param callable(OffloadRun): mixed $task
     * @param array<string, mixed> $options
     * @return void
     */
    public function queueCached($key, $ttl_fresh, callable $task, $options = []);

    /** @return OffloadManagerCacheInterface */
    public function getCache();

    /** @return bool Whether any task is queued. */
    public function hasWork();

    /**
     * Starts every queued task, then waits for every deferred. An exclusive task whose lock is held is skipped.
     *
     * @return array<string, mixed> The results, by key.
     * @throws Exceptions\OffloadDrainException After all tasks have run, if any threw.
     */
    public function drain();
}
