<?php

namespace ZM\Cache;

/** A Redis that holds the entries of pools on many machines. Each machine keeps copies of those that it has read. */
final class RedisOrigin
{
    /**
     * @param object $client A client of phpredis or Predis, a wrapper of one, or a Closure that makes one. The Closure
     *     is called at first need, and again after a failure, in a forked child, and while its clients are all in use.
     * @param float $maxLag Seconds after which every machine sees a change. With 0, each read asks Redis.
     * @param string $name Origins with different names keep their copies apart on one machine. It changes nothing
     *     in Redis.
     */
    public function __construct(object $client, float $maxLag = 0.1, string $name = '')
    {
    }

    /**
     * Reads through this origin that start after this call see every write that had finished before it, on any machine.
     * It opens no connection itself, and costs one round trip for each namespace that is then read.
     */
    public function sync(): void
    {
    }
}
