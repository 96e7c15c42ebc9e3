<?php

namespace Psr\SimpleCache;

/** An argument that PSR-16 does not allow. */
interface InvalidArgumentException extends CacheException
{
}
