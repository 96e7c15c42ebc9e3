--TEST--
__serialize, __wakeup, __toString and destructors can use the cache, even on the key in hand
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Show;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

final class Meddler
{
    public array $seen = [];

    public function __serialize(): array
    {
        (new SimpleCache())->set('key', ['inner' => str_repeat('i', 1000)]);
        (new SimpleCache())->set('shared', [$object = new stdClass(), $object]);
        return ['seen' => array_keys((new SimpleCache())->get('key'))];
    }

    public function __wakeup(): void
    {
        (new SimpleCache())->clear();
        (new SimpleCache())->set('key', 'replaced');
    }

    public function __toString(): string
    {
        return (string) LightCache::increment('conversions');
    }

    public function __destruct()
    {
        LightCache::increment('destructions');
    }
}

$cache = new SimpleCache();
Show::fact('set', $cache->set('key', ['before', new Meddler(), 'after']));
Show::fact('what __serialize stored', $cache->get('shared')[0] instanceof stdClass);
Show::fact('first read', $cache->get('key'));
Show::fact('second read', $cache->get('key'));
Show::fact('what __wakeup cleared is there', $cache->has('shared'));
Show::fact('destructors run', LightCache::get('destructions'));
Show::fact('a key from __toString', array_map(LightCache::set(...), [new Meddler()], ['value']));
Show::fact('its value', LightCache::get('1'));
?>
--EXPECT--
set: true
what __serialize stored: true
first read: ["before",{"seen":["inner"]},"after"]
second read: "replaced"
what __wakeup cleared is there: false
destructors run: 2
a key from __toString: [true]
its value: "value"
