<?php

namespace Psr\Cache;

/** A PSR-6 item, with the signatures of psr/cache 2.0. */
interface CacheItemInterface
{
    /** @return string */
    public function getKey();

    /** @return mixed */
    public function get();

    /** @return bool */
    public function isHit();

    /** @return static */
    public function set(mixed $value);

    /** @return static */
    public function expiresAt(?\DateTimeInterface $expiration);

    /** @return static */
    public function expiresAfter(\DateInterval|int|null $time);
}
