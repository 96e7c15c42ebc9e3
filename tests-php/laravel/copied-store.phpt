--TEST--
The store that users of older releases copied into their applications works under Laravel's cache manager, tags and rate limiter
--EXTENSIONS--
mbstring
--SKIPIF--
<?php

require 'Illuminate/Contracts/autoload.php';

method_exists(Illuminate\Contracts\Cache\Store::class, 'touch') && exit('skip that store never loaded on Laravel 13');
?>
--FILE--
<?php

declare(strict_types=1);

use App\Cache\ZmCacheStore;
use Illuminate\Cache\CacheManager;
use Illuminate\Cache\RateLimiter;
use Illuminate\Container\Container;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

// Debian's Laravel is older than its PHP.
error_reporting(E_ALL & ~E_DEPRECATED);
require 'Illuminate/Cache/autoload.php';
require 'Illuminate/Container/autoload.php';
require __DIR__ . '/fixtures/ZmCacheStore.php';

$app = new Container();
$app['config'] = ['cache.stores.zm' => ['driver' => 'zm']];
$manager = new CacheManager($app);
$cache = $manager->extend('zm', fn () => $manager->repository(new ZmCacheStore()))->store('zm');

Show::fact('remember twice', [$cache->remember('user:1', 60, fn () => ['first']), $cache->remember('user:1', 60, fn () => ['second'])]);
$cache->tags('fruit')->forever('apple', 1);
Show::fact('get, flush and get with a tag', [$cache->tags('fruit')->get('apple'), $cache->tags('fruit')->flush(), $cache->tags('fruit')->get('apple')]);

$cache->flush();
$limiter = new RateLimiter($cache);
// Laravel's own code races for a key's first hit.
$limiter->hit('login:alice', 60);
Fork::map(4, fn () => array_map(fn () => $limiter->hit('login:alice', 60), range(1, 250)));
Show::fact('attempts', $limiter->attempts('login:alice'));
Show::fact('an entry has no lifetime', in_array(null, array_column(Status::keys('pools'), 'expires'), true));
?>
--EXPECT--
remember twice: [["first"],["first"]]
get, flush and get with a tag: [1,true,null]
attempts: 1001
an entry has no lifetime: false
