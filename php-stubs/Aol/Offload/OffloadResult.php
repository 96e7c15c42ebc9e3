<?php

declare(strict_types=1);

namespace Aol\Offload;

/** Data, and where it came from. */
class OffloadResult
{
    /**
     * @param mixed $data The data, or a deferred.
     * @param bool $from_cache
     * @param int|float $expires The Unix time when freshness ends.
     */
    public function __construct($data, $from_cache, $expires)
    {
    }

    /** @return OffloadResult */
    public static function miss()
    {
    }

    /** @return mixed Waits for a deferred. */
    public function getData()
    {
    }

    /** @return Deferred\OffloadDeferredInterface */
    public function getDeferred()
    {
    }

    /** @return bool */
    public function isFromCache()
    {
    }

    /** @return int The Unix time when freshness ends. 0 if not from the cache. */
    public function getExpireTime()
    {
    }

    /** @return int|float Seconds since freshness ended: negative while fresh. */
    public function getStaleTime()
    {
    }

    /** @return bool */
    public function isStale()
    {
    }
}
