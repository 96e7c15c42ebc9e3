--TEST--
The store outlasts a package that replaces the cache manager, and follows setPrefix()
--EXTENSIONS--
mbstring
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Cache\CacheManager;
use Illuminate\Cache\RateLimiter;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$config = Laravel::overOrigin(new RedisServer());
$config['cache']['stores']['local'] = ['driver' => 'zm'];
foreach (['redis', 'zm', 'local'] as $name) {
    $config['cache']['default'] = $name;
    $app = Laravel::application($config);
    $app['cache']->put('central', 'kept', 60);
    $app->extend('cache', fn ($old, $app) => new class ($app) extends CacheManager {
    });
    $cache = $app['cache']->store();
    $limiter = $app->make(RateLimiter::class);
    $visit = function (string $tenant) use ($name, $cache, $limiter): array {
        $cache->getStore()->setPrefix("$name.$tenant");
        return [$cache->increment('visits'), $cache->tags('t')->increment('n'), $cache->lock('job', 60)->get(), $limiter->hit('sms')];
    };
    Show::fact($name, $cache->get('central'), $visit('ann'), $visit('bob'), $visit('ann'));
}
?>
--EXPECT--
redis: "kept" [1,1,true,1] [1,1,true,1] [2,2,false,2]
zm: "kept" [1,1,true,1] [1,1,true,1] [2,2,false,2]
local: "kept" [1,1,true,1] [1,1,true,1] [2,2,false,2]
