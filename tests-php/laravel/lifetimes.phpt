--TEST--
add() and touch() set a lifetime, and counting keeps it
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Facades\Cache;
use ZM\Cache\Status;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application();
$store = Cache::getStore();

Show::fact('add twice', [Cache::add('a', 1, 600), Cache::add('a', 2, 6000)]);
Show::fact('counts', [Cache::increment('a', '5'), Cache::decrement('a'), Cache::decrement('b', 2)]);
Show::fact('text is no count', [$store->put('c', 'text', 0), $store->increment('c')]);
Show::fact('touch, present and absent', [$store->put('d', 1, 60), $store->touch('d', 1200), $store->touch('e', 60)]);
$expires = array_column(Status::keys('pools'), 'expires', 'key');
Show::fact('minutes left', array_map(fn (?int $at) => $at === null ? null : (int) round(($at - time()) / 600) * 10, $expires));
?>
--EXPECT--
add twice: [true,false]
counts: [6,5,-2]
text is no count: [true,false]
touch, present and absent: [true,true,false]
minutes left: {"a":10,"b":null,"c":null,"d":20}
