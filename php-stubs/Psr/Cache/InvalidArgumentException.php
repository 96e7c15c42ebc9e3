<?php

namespace Psr\Cache;

/** An argument that PSR-6 does not allow. */
interface InvalidArgumentException extends CacheException
{
}
