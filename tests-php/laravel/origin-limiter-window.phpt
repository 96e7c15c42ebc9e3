--TEST--
The limiter has no timer left once that of its window is gone, as on the redis store
--EXTENSIONS--
mbstring
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Cache\RateLimiter;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$app = Laravel::application(Laravel::overOrigin(new RedisServer()));
$limiters = ['redis' => new RateLimiter($app['cache']->store('redis')), 'zm' => $app->make(RateLimiter::class)];
foreach ($limiters as $store => $limiter) {
    [$limiter->hit('sms', 3600), $limiter->hit('sms', 3600)];
    $isWaiting = $limiter->availableIn('sms') > 0;
    $app['cache']->store($store)->forget('sms:timer');
    Show::fact("$store, waits in the window, and seconds after it", $isWaiting, $limiter->availableIn('sms'));
}
?>
--EXPECT--
redis, waits in the window, and seconds after it: true 0
zm, waits in the window, and seconds after it: true 0
