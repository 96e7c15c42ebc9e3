--TEST--
Dates, intervals, seconds and the pool's default set the deadline
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\CachePool;
use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$pool = new CachePool('', 1000);
$backwards = DateInterval::createFromDateString('-1 day');
$items = [
    $pool->getItem('default'),
    $pool->getItem('reset')->expiresAfter(100)->expiresAt(null),
    $pool->getItem('seconds')->expiresAfter(2000),
    $pool->getItem('interval')->expiresAfter(new DateInterval('P1D')),
    $pool->getItem('date')->expiresAt(new DateTimeImmutable('+3000 seconds', new DateTimeZone('Asia/Tokyo'))),
    $pool->getItem('zero')->expiresAfter(0),
    $pool->getItem('lowest')->expiresAfter(PHP_INT_MIN),
    $pool->getItem('backwards')->expiresAfter($backwards),
    $pool->getItem('epoch')->expiresAt(new DateTime('@0')),
    $pool->getItem('ancient')->expiresAt(new DateTime('1900-01-01')),
];
// A deadline that has passed must also remove what was there.
Show::fact('old values stored', (new SimpleCache())->setMultiple(array_fill_keys(array_map(fn ($item) => $item->getKey(), $items), 'old')));
Show::fact('all saved', array_unique(array_map($pool->save(...), $items)));
(new SimpleCache('', 0))->set('never', 1);
foreach (Status::keys('pools') as ['key' => $key, 'expires' => $expires]) {
    Show::values($key, $expires === null ? null : (int) round($expires - time(), -2));
}
Show::fact('the longest lifetime', $pool->save($pool->getItem('far')->expiresAfter(PHP_INT_MAX)), $pool->hasItem('far'));
?>
--EXPECT--
old values stored: true
all saved: [true]
"date" 3000
"default" 1000
"interval" 86400
"never" null
"reset" 1000
"seconds" 2000
the longest lifetime: true true
