<?php

namespace ZM\Cache\Exception;

/** A cache operation failed. With `zm_cache.psr=0` it implements neither standard's interface. */
class CacheException extends \Exception implements \Psr\Cache\CacheException, \Psr\SimpleCache\CacheException
{
}
