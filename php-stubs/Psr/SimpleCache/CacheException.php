<?php

namespace Psr\SimpleCache;

/** Every exception of PSR-16. */
interface CacheException extends \Throwable
{
}
