--TEST--
Workers killed at random leave no hang, no torn value and no lost entry
--INI--
zm_cache.memory=16M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Stress;
use ZM\Cache\Test\Wait;
use ZM\Store\LightCache;

require __DIR__ . '/../support/autoload.php';

$write = function (int $slot): bool {
    $text = random_bytes(mt_rand(1, 5000));
    return LightCache::set("slot$slot", [$text, md5($text)]);
};
$isWhole = function (int $slot): bool {
    $value = Hot::read(LightCache::get(...), "slot$slot");
    return $value === null || md5($value[0]) === $value[1];
};
$churn = function () use ($write, $isWhole): void {
    mt_srand();
    LightCache::increment('started');
    do {
        LightCache::unset('slot' . mt_rand(0, 499));
    } while ($write(mt_rand(0, 49)) && $isWhole(mt_rand(0, 49)) && LightCache::increment('operations'));
};
$probe = fn (): bool => count(array_filter(range(0, 49), fn (int $slot) => $isWhole($slot) && $write($slot))) === 50;

LightCache::set('bystander', Samples::rows(20));
for ($kills = 0; $kills < Stress::size(short: 300, long: 10_002); $kills += 3) {
    $workers = [new Fork($churn), new Fork($churn), new Fork($churn)];
    Wait::until(fn () => LightCache::get('started') === $kills + 3, 'the workers to start');
    Wait::until(fn () => LightCache::get('operations') > $kills, 'the workers to get on');
    usleep(mt_rand(0, 2000));
    array_map(fn (Fork $worker) => $worker->signal(SIGKILL), $workers);
    $statuses = array_map(fn (Fork $worker) => $worker->wait(), $workers);
    if ($statuses !== [137, 137, 137] || !(new Fork($probe))->result()) {
        exit("a fault after $kills kills: " . json_encode($statuses));
    }
}
Show::fact('the bystander is whole', LightCache::get('bystander') === Samples::rows(20));
?>
--EXPECT--
the bystander is whole: true
