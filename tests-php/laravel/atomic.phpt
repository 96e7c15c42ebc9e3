--TEST--
The rate limiter's counts and add() are atomic across processes
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use Illuminate\Cache\RateLimiter;
use Illuminate\Support\Facades\Cache;
use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Laravel;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$limiter = Laravel::application()->make(RateLimiter::class);

// Laravel's limiter itself can lose a count in a race for the first hit.
$limiter->hit('login:ann', 600);
$added = Fork::map(4, function () use ($limiter): int {
    array_map(fn () => $limiter->hit('login:ann', 600), range(1, 250));
    return count(array_filter(range(1, 250), fn (int $i) => Cache::add("once:$i", 1, 600)));
});
Show::fact('attempts', $limiter->attempts('login:ann'));
Show::fact('keys added', array_sum($added));
Show::fact('an entry has no lifetime', in_array(null, array_column(Status::keys('pools'), 'expires'), true));
?>
--EXPECT--
attempts: 1001
keys added: 250
an entry has no lifetime: false
