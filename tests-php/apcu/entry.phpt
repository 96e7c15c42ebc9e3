--TEST--
apcu_entry computes once, waits per key, and outlives killed computers and circles of waiters
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Wait;
use ZM\Store\Lock\SpinLock;

require __DIR__ . '/../support/autoload.php';

$await = fn (string $flag) => Wait::until(fn () => apcu_exists($flag), $flag);
/** A child inside the callback of `$key`, where it stays until `$then` returns. */
$computer = function (string $key, callable $then) use ($await): Fork {
    $child = new Fork(fn () => apcu_entry($key, fn () => apcu_store("in $key", true) ? $then() : null));
    $await("in $key");
    return $child;
};
// Only a waiter handles a signal in the middle of the call.
pcntl_async_signals(true);
pcntl_signal(SIGUSR1, fn () => in_array('apcu_entry', array_column(debug_backtrace(), 'function'), true) && apcu_store('waiting ' . getmypid(), true));
$waiters = function (string $key): array {
    $children = array_map(fn () => new Fork(fn () => apcu_entry($key, fn () => 'waiter ' . apcu_inc("runs of $key"))), [1, 2, 3]);
    foreach ($children as $child) {
        Wait::until(fn () => $child->signal(SIGUSR1) ?? apcu_exists("waiting $child->pid"), 'a waiter');
    }
    return $children;
};
$results = fn (array $children): array => array_map(fn (Fork $child) => $child->result(), $children);

$children = [$computer('slow', fn () => $await('go') ? 'computer' : null), ...$waiters('slow')];
Show::values(apcu_entry('unrelated', fn (string $key) => $key), SpinLock::tryLock('slow'), apcu_store('go', true), $results($children));

[$victim, $children] = [$computer('killed', fn () => sleep(60)), $waiters('killed')];
Show::values($victim->kill(), $results($children));

// The process lives on after its exception, so only the release can free the waiters.
$thrower = new Fork(function () use ($await) {
    try {
        apcu_entry('thrown', fn () => apcu_store('in thrown', true) && $await('throw') && throw new LogicException('no'));
    } catch (LogicException) {
        return $await('done');
    }
});
$await('in thrown');
$children = $waiters('thrown');
Show::values(apcu_store('throw', true), $results($children), apcu_store('done', true), $thrower->result());

foreach ([2, 3] as $size) {
    $next = fn (int $i) => fn () => $await("all of $size") ? [apcu_entry("$size." . ($i + 1) % $size, fn () => 'inner')] : null;
    $children = array_map(fn (int $i) => $computer("$size.$i", $next($i)), range(0, $size - 1));
    apcu_store("all of $size", true);
    Show::values(count(array_filter($results($children), is_array(...))));
}

// Without a circle, a callback waits like anyone else.
$inner = $computer('inner', fn () => $await('finish') ? 'computed once' : null);
$outer = $computer('outer', fn () => apcu_entry('inner', fn () => 'computed twice'));
for ($signals = 0; $signals < 5; $signals++) {
    Wait::until(fn () => $outer->signal(SIGUSR1) ?? apcu_delete("waiting $outer->pid"), 'the outer callback');
}
Show::values(apcu_store('finish', true), $results([$inner, $outer]));

$fiber = new Fiber(fn () => apcu_entry('fiber', fn () => Fiber::suspend()));
$fiber->start();
Show::values(apcu_entry('fiber', fn () => 'not kept waiting'));
unset($fiber);
Show::values(apcu_entry('forked', fn () => (new Fork(fn () => apcu_entry('forked', fn () => 'child')))->result()));
Show::values(apcu_entry('same', fn () => $GLOBALS['made'] = new stdClass()) === $made, Status::verify());
?>
--EXPECT--
"unrelated" true true ["computer","computer","computer","computer"]
137 ["waiter 1","waiter 1","waiter 1"]
true ["waiter 1","waiter 1","waiter 1"] true true
2
3
true ["computed once","computed once"]
"not kept waiting"
"child"
true []
