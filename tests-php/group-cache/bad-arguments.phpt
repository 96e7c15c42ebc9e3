--TEST--
GroupCache names a bad argument, and a callback that throws changes nothing
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\GroupCache;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new GroupCache();
$cache->set('g', 'k', 'kept');
Show::outcome(fn () => new GroupCache(str_repeat('x', 4097)));
Show::outcome(fn () => $cache->getMultiple('g', [1.5]));
Show::outcome(fn () => $cache->update('g', 'k', fn () => throw new DomainException('from the callback')));
echo 'the entry: ', $cache->get('g', 'k'), "\n";
?>
--EXPECT--
ZM\Cache\Exception\InvalidArgumentException: A namespace can have 4096 bytes, 4097 given
ZM\Cache\Exception\InvalidArgumentException: A cache key must be a string or an int, float given
DomainException: from the callback
the entry: kept
