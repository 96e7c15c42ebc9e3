<?php

namespace ZM\Cache\Exception;

/** A key or value is of a kind that cannot be stored. With `zm_cache.psr=0` it implements neither interface. */
class InvalidArgumentException extends \InvalidArgumentException implements
    \Psr\Cache\InvalidArgumentException,
    \Psr\SimpleCache\InvalidArgumentException
{
}
