--TEST--
Reading a key often changes nothing about deadlines, defaults, bad arguments or a key string that is edited
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$often = fn (callable $read): mixed => array_map(fn () => $read(), range(0, 2000))[2000];
$key = str_repeat('a', 3);
LightCache::set('aaa', 1);
LightCache::set('baa', 2);
$often(fn () => LightCache::get($key));
$key[0] = 'b';
Show::values(LightCache::get($key), $often(fn () => LightCache::get('aaa')));
(new Fork(fn () => LightCache::increment('aaa')))->result();
Show::values(LightCache::get('aaa'));
Show::outcome(fn () => LightCache::get());

// On a busy machine the deadline can pass before the reads are done.
Wait::until(function () use ($often, &$deadline): bool {
    LightCache::set('brief', 'text', 1);
    $deadline = LightCache::getExpireTS('brief');
    return $often(fn () => LightCache::get('brief')) === 'text';
}, 'repeated hits');
Wait::until(fn () => time() >= $deadline, 'the deadline');
Show::values(LightCache::get('brief'));

[$cache, $pool] = [new SimpleCache(), new CachePool()];
$cache->set('null', null);
Show::values($often(fn () => $cache->get('absent', 'default')), $often(fn () => $cache->get('null', 'default')));
Show::values($often(fn () => $pool->getItem('absent')->isHit()), $often(fn () => $pool->getItem('null')->isHit()));
Show::values($often(function () use ($cache): mixed {
    try {
        return $cache->get('a:b');
    } catch (InvalidArgumentException) {
        return 'refused';
    }
}));
?>
--EXPECT--
2 1
2
ArgumentCountError: ZM\Store\LightCache::get() expects exactly 1 argument, 0 given
null
"default" null
false true
"refused"
