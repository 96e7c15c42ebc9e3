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

Show::fact('remember twice', $cache->remember('user', 60, fn () => ['first']), $cache->remember('user', 60, fn () => ['second']));
Show::fact('in APCu, with its lifetime', apcu_fetch('app:user'), apcu_key_info('app:user')['ttl']);
Show::fact('add', $cache->add('user', 1, 60));
Show::fact('pull', $cache->pull('user'));
Show::fact('has', $cache->has('user'));
Show::fact('putMany', $cache->putMany(['a' => 1, 'b' => (object) ['c' => 2]], 60));
Show::fact('many', $cache->many(['a', 'b', 'z']));
Show::fact('increment and decrement', $cache->increment('a', 5), $cache->decrement('a'));
$cache->tags('fruit')->forever('apple', 1);
Show::fact('tagged', $cache->tags('fruit')->get('apple'));
Show::fact('flushed', $cache->tags('fruit')->flush());
Show::fact('afterwards', $cache->tags('fruit')->get('apple'));

$limiter = new RateLimiter($cache);
$limiter->hit('login', 60);
Fork::map(4, fn () => array_map(fn () => $limiter->hit('login', 60), range(1, 250)));
Show::fact('attempts', $limiter->attempts('login'));
Show::fact('flushed', $cache->flush());
Show::fact('entries', apcu_cache_info(true)['num_entries']);
?>
--EXPECT--
remember twice: ["first"] ["first"]
in APCu, with its lifetime: ["first"] 60
add: false
pull: ["first"]
has: false
putMany: true
many: {"a":1,"b":{"c":2},"z":null}
increment and decrement: 6 5
tagged: 1
flushed: true
afterwards: null
attempts: 1001
flushed: true
entries: 0
