<?php

declare(strict_types=1);

namespace Aol\Offload;

use Aol\Offload\Cache\OffloadCacheInterface;
use Aol\Offload\Encoders\OffloadEncoderInterface;

/** Keeps the encoding of `[$data, $fresh_until_unix_seconds]` under `<namespace><key>`. */
class OffloadManagerCache implements OffloadManagerCacheInterface
{
    /** @param string $namespace */
    public function __construct(OffloadCacheInterface $cache, $namespace = '')
    {
    }

    public function get($key, array $options = [])
    {
    }

    public function getMany(array $keys, array $options = [])
    {
    }

    public function set($key, $data, $ttl_fresh_seconds, $ttl_stale_seconds, array $options = [])
    {
    }

    public function delete(array $keys, array $options = [])
    {
    }

    /** @return OffloadCacheInterface */
    public function getBaseCache()
    {
    }

    /** @return OffloadEncoderInterface */
    public function getEncoder()
    {
    }

    /** @return void */
    public function setEncoder(OffloadEncoderInterface $encoder)
    {
    }

    /** @return OffloadEncoderInterface The encoder, unless a decoder was set. */
    public function getDecoder()
    {
    }

    /** @return void */
    public function setDecoder(OffloadEncoderInterface $decoder)
    {
    }
}
