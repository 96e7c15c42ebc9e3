--TEST--
APCUIterator is a lazy cursor
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$iterator = new APCUIterator('/^k\d+$/', APC_ITER_KEY | APC_ITER_VALUE, 7);
apcu_store(array_combine(array_map(fn (int $i) => "k$i", range(1, 1000)), range(1, 1000)) + ['other' => 0]);
Show::fact('current() has the key', $iterator->current()['key'] === $iterator->key());
Show::fact('total count', $iterator->getTotalCount());
Show::fact('has a total size', $iterator->getTotalSize() > 1000);
$sum = 0;
foreach ($iterator as $key => $row) {
    $sum += $row['value'];
    // Neither waits for the iterator.
    $sum === $row['value'] ? (new Fork(fn () => apcu_delete($key)))->result() : apcu_delete($key);
}
$iterator->next();
Show::fact('sum', $sum);
Show::fact('valid', $iterator->valid());
Show::fact('total count afterwards', $iterator->getTotalCount());
Show::fact('matches left', iterator_count($iterator));
Show::fact('entries left', iterator_count(new APCUIterator()));
$fresh = new APCUIterator();
$fresh->next();
Show::fact('key after next()', $fresh->key());
Show::fact('deleted entries', iterator_count(new APCUIterator(list: APC_LIST_DELETED)));
Show::fact('matches of no keys', iterator_count(new APCUIterator([])));
?>
--EXPECT--
current() has the key: true
total count: 1000
has a total size: true
sum: 500500
valid: false
total count afterwards: 1000
matches left: 0
entries left: 1
key after next(): "other"
deleted entries: 0
matches of no keys: 0
