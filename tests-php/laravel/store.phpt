--TEST--
Laravel discovers the driver, whose store takes any key, has tags, and counts atomically
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Cache\RateLimiter;
use Illuminate\Support\Facades\Cache;
use ZM\Cache\Laravel\Store;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$app = Laravel::application(['cache' => ['stores' => ['other' => ['driver' => 'zm', 'prefix' => 'other']]]]);
$minutesLeft = fn () => array_map(
    fn (?int $expires) => $expires === null ? null : (int) round(($expires - time()) / 600) * 10,
    array_column(Status::keys('pools'), 'expires', 'key'),
);

echo "values\n";
Show::values(Cache::getStore()::class, Cache::getPrefix(), Cache::remember('user:1', 60, fn () => ['first']), Cache::remember('user:1', 60, fn () => 2));
Show::values(Cache::put('list', collect([1.0]), 60), Cache::get('list')->all(), Cache::forever('no', false), Cache::get('no', 'default'));
Show::values(Cache::pull('user:1'), Cache::forget('user:1'), Cache::forget('no'), Cache::put('closure', fn () => 1, 60));

echo "keys\n";
$keys = ['', '7', '{a}/\\@:()', '%3A', ':', "\0\xff", str_repeat(':', 5000), str_repeat(':', 5001), '%-' . hash('sha256', '')];
$values = array_flip($keys);
Show::values(Cache::putMany($values, 60), array_map(Cache::get(...), $keys), Cache::many($keys) === $values, Cache::many(['absent', '7']));

echo "stores\n";
(new SimpleCache('laravel'))->set('key', ['of the copied store', null]);
Cache::store('other')->put('key', 'other', 60);
Show::values(Cache::flush(), Cache::get('7'), Cache::store('other')->get('key'), (new Store())->get('key'), Status::clear('pools'));

echo "lifetimes\n";
$store = Cache::getStore();
Show::values(Cache::add('a', 1, 600), Cache::add('a', 2, 6000), Cache::increment('a', '5'), Cache::decrement('a'), Cache::decrement('b', 2));
Show::values($store->put('c', 'text', 0), $store->increment('c'), $store->put('d', 1, 60), $store->touch('d', 1200), $store->touch('e', 60));
Show::values($minutesLeft());

echo "tags\n";
Cache::tags(['fruit', 'red'])->put('apple', 1, 60);
Cache::tags('vegetable')->forever('leek', 2);
Show::values(Cache::tags(['fruit', 'red'])->increment('apple'), (new Fork(fn () => Cache::tags('red')->flush()))->result());
Show::values(Cache::tags(['fruit', 'red'])->get('apple'), Cache::tags('vegetable')->get('leek'));

echo "many processes\n";
Cache::flush();
$limiter = $app->make(RateLimiter::class);
// Laravel's limiter itself can lose a count in a race for the first hit.
$limiter->hit('login:ann', 600);
$added = Fork::map(4, function () use ($limiter): int {
    array_map(fn () => $limiter->hit('login:ann', 600), range(1, 250));
    return count(array_filter(range(1, 250), fn (int $i) => Cache::store('other')->add("once:$i", 1, 600)));
});
Show::values($limiter->attempts('login:ann'), array_sum($added), array_values(array_unique($minutesLeft())));
?>
--EXPECT--
values
"ZM\\Cache\\Laravel\\Store" "shop" ["first"] ["first"]
true [1.0] true false
["first"] false true false
keys
true [0,1,2,3,4,5,6,7,8] true {"absent":null,"7":1}
stores
true null "other" null 2
lifetimes
true false 6 5 -2
true false true true false
{"a":10,"b":null,"c":null,"d":20}
tags
2 true
null 2
many processes
1001 250 [10]
