<?php

declare(strict_types=1);

namespace ZM\Cache\Test\Unit\Psr;

use ZM\Cache\RedisOrigin;
use ZM\Cache\Test\Unit\Offload\Clients;

/** `origin/standards.phpt` runs this folder's suites again over each kind of client. */
final class OverOrigin
{
    /** None, unless ZM_CACHE_ORIGIN names one of `Clients`. */
    public static function ifAsked(): ?RedisOrigin
    {
        $client = getenv('ZM_CACHE_ORIGIN');
        if (!$client) {
            return null;
        }
        // The servers have to start before any fork.
        Clients::masters($client);
        return new RedisOrigin(static fn (): object => Clients::redis($client));
    }
}
