<?php

namespace Psr\Cache;

/** Every exception of PSR-6. */
interface CacheException extends \Throwable
{
}
