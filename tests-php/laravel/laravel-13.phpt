--TEST--
flexible(), touch(), withoutOverlapping() and flushLocks() work on the store
--EXTENSIONS--
mbstring
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Laravel::skipBefore(13);
?>
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Carbon;
use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

Laravel::application()->singleton(Illuminate\Support\Defer\DeferredCallbackCollection::class);

$read = fn (string $fresh) => Cache::flexible('news', [60, 600], fn () => $fresh);
Show::fact('flexible, fresh', [$read('first'), $read('second')]);
Carbon::setTestNow(Carbon::now()->addMinutes(2));
Show::fact('flexible, stale', $read('third'));
Illuminate\Support\defer()->invoke();
Show::fact('flexible, refreshed', $read('fourth'));
Show::fact('touch, present and absent', [Cache::touch('news', 60), Cache::touch('absent', 60)]);
Show::fact('locked inside withoutOverlapping', Cache::withoutOverlapping('job', fn () => Cache::lock('job')->isLocked()));
Show::fact('free after it', Cache::lock('job')->get());
Show::fact('flushLocks, the lock, an entry', [Cache::flushLocks(), Cache::lock('job')->isLocked(), Cache::get('news')]);
?>
--EXPECT--
flexible, fresh: ["first","first"]
flexible, stale: "first"
flexible, refreshed: "third"
touch, present and absent: [true,false]
locked inside withoutOverlapping: true
free after it: true
flushLocks, the lock, an entry: [true,false,"third"]
