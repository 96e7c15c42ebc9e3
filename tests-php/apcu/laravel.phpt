--TEST--
Laravel's apc store works, with tags and the rate limiter
--EXTENSIONS--
mbstring
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Cache\CacheManager;
use Illuminate\Cache\RateLimiter;
use Illuminate\Container\Container;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

// Debian's Laravel is older than its PHP.
error_reporting(E_ALL & ~E_DEPRECATED);
require 'Illuminate/Cache/autoload.php';
require 'Illuminate/Container/autoload.php';

$app = new Container();
$app['config'] = ['cache.stores.apc' => ['driver' => 'apc'], 'cache.prefix' => 'app:'];
$cache = (new CacheManager($app))->store('apc');

Show::values($cache->remember('user', 60, fn () => ['first']), $cache->remember('user', 60, fn () => ['second']));
Show::values(apcu_fetch('app:user'), apcu_key_info('app:user')['ttl'], $cache->add('user', 1, 60), $cache->pull('user'), $cache->has('user'));
Show::values($cache->putMany(['a' => 1, 'b' => (object) ['c' => 2]], 60), $cache->many(['a', 'b', 'z']), $cache->increment('a', 5), $cache->decrement('a'));
$cache->tags('fruit')->forever('apple', 1);
Show::values($cache->tags('fruit')->get('apple'), $cache->tags('fruit')->flush(), $cache->tags('fruit')->get('apple'));

$limiter = new RateLimiter($cache);
$limiter->hit('login', 60);
Fork::map(4, fn () => array_map(fn () => $limiter->hit('login', 60), range(1, 250)));
Show::values($limiter->attempts('login'), $cache->flush(), apcu_cache_info(true)['num_entries']);
?>
--EXPECT--
["first"] ["first"]
["first"] 60 false ["first"] false
true {"a":1,"b":{"c":2},"z":null} 6 5
1 true null
1001 true 0
