--TEST--
flexible(), touch(), withoutOverlapping() and flushLocks() work on the store
--EXTENSIONS--
mbstring
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Laravel::load();
(int) Illuminate\Foundation\Application::VERSION >= 13 || exit('skip needs Laravel 13, through LARAVEL_AUTOLOAD');
?>
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Support\Carbon;
use Illuminate\Support\Facades\Cache;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

use function Illuminate\Support\defer;

require __DIR__ . '/../support/autoload.php';

Laravel::application()->singleton(Illuminate\Support\Defer\DeferredCallbackCollection::class);

$read = fn (string $fresh) => Cache::flexible('news', [60, 600], fn () => $fresh);
Show::values($read('first'), $read('second'));
Carbon::setTestNow(Carbon::now()->addMinutes(2));
Show::values($read('third'), defer()->invoke(), $read('fourth'));
Show::values(Cache::touch('news', 60), Cache::touch('absent', 60));
Show::values(Cache::withoutOverlapping('job', fn () => Cache::lock('job')->isLocked()), Cache::lock('job')->get());
Show::values(Cache::flushLocks(), Cache::lock('job')->isLocked(), Cache::get('news'));
?>
--EXPECT--
"first" "first"
"first" null "third"
true false
true true
true false "third"
