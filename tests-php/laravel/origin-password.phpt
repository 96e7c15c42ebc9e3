--TEST--
No dump of the store or of its locks shows the password of Redis
--EXTENSIONS--
mbstring
igbinary
redis
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\RedisServer;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$server = new RedisServer();
$server->phpredis()->config('SET', 'requirepass', 'the-secret');
$config = Laravel::overOrigin($server, client: 'predis');
$config['database']['redis']['cache']['password'] = 'the-secret';
Laravel::application($config);
foreach (['redis', 'zm'] as $name) {
    $store = Cache::store($name)->getStore();
    $works = [$store->put('key', 1, 60), ($lock = $store->lock('job'))->get()];
    Show::fact("$name works, and shows it", $works, str_contains(print_r([$store, $lock, $store->tags('t')], true), 'the-secret'));
}
?>
--EXPECT--
redis works, and shows it: [true,true] true
zm works, and shows it: [true,true] false
