--TEST--
APCUIterator is a lazy cursor, and refuses what APCu refuses
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$iterator = new APCUIterator('/^k\d+$/', APC_ITER_KEY | APC_ITER_VALUE, 7);
apcu_store(array_combine(array_map(fn (int $i) => "k$i", range(1, 1000)), range(1, 1000)) + ['other' => 0]);
Show::values($iterator->current()['key'] === $iterator->key(), $iterator->getTotalCount(), $iterator->getTotalSize() > 1000);
$sum = 0;
foreach ($iterator as $key => $row) {
    $sum += $row['value'];
    // Neither waits for the iterator.
    $sum === $row['value'] ? (new Fork(fn () => apcu_delete($key)))->result() : apcu_delete($key);
}
$iterator->next();
Show::values($sum, $iterator->valid(), $iterator->getTotalCount(), iterator_count($iterator), iterator_count(new APCUIterator()));
$fresh = new APCUIterator();
$fresh->next();
Show::values($fresh->key(), iterator_count(new APCUIterator(list: APC_LIST_DELETED)), iterator_count(new APCUIterator([])));

// A shortcut for prefixes agrees with PCRE.
$keys = ['a', 'a.b', 'axb', 'a/b', 'a\\', 'ab', 'a b', 'a1', 'ad', 'b', 'A', "\xff", 'a#'];
apcu_clear_cache();
apcu_store(array_flip($keys));
foreach (['/^a\.b/', '/^a.b/', '/^a\/b/', '/^a\\\\/', '/^ab?/', '/^a b/x', '/^a\d/', '#^a\##', '/^a/i', '/^a/u', '~^a|b~', '/^/'] as $pattern) {
    $found = array_keys(iterator_to_array(new APCUIterator($pattern)));
    $wanted = array_filter($keys, fn (string $key): bool => (bool) preg_match($pattern, $key));
    count($found) === count($wanted) && array_diff($found, $wanted) === [] || print("$pattern differs\n");
}

Show::outcome($iterator->key(...));
Show::outcome(fn () => clone $iterator);
$bare = (new ReflectionClass(APCUIterator::class))->newInstanceWithoutConstructor();
Show::outcome($bare->valid(...));
Show::outcome(fn () => apcu_delete($bare));
foreach (['new APCUIterator("/(/")', 'new APCUIterator(null, 1 << 32)', 'new APCUIterator(chunk_size: -1)', 'apcu_delete(new stdClass())', 'new APCUIterator(list: 3)'] as $code) {
    $outcome = Php::run("$code;", Side::ours());
    echo $outcome->status, preg_replace(['/ in \S+ on line 1/', '/\n+/'], ['', ' '], rtrim($outcome->stdout)), "\n";
}

// Reflection can put anything into its properties.
foreach ([1.5, '/(', -1, PHP_INT_MAX, ['key' => [1], 7], new stdClass()] as $rubbish) {
    foreach ((new ReflectionClass(APCUIterator::class))->getProperties() as $property) {
        $property->setValue($spoilt = new APCUIterator(), $rubbish);
        foreach (['valid', 'current', 'next', 'key', 'getTotalSize', 'rewind'] as $method) {
            try {
                @$spoilt->$method();
            } catch (Error $error) {
                str_contains($error->getMessage(), 'internal error') && print($error->getMessage());
            }
        }
    }
}
?>
--EXPECTF--
true 1000 true
500500 false 1000 0 1
"other" 0 0
Error: Cannot call key() on invalid iterator
Error: Trying to clone an uncloneable object of class APCUIterator
Error: Trying to use uninitialized APCUIterator
Error: Trying to use uninitialized APCUIterator
255 Warning: APCUIterator::__construct(): Compilation failed: %s Fatal error: APCUIterator::__construct(): Could not compile regular expression: /(/%S
255 Fatal error: APCUIterator::__construct(): APCUIterator format is invalid%S
255 Fatal error: APCUIterator::__construct(): APCUIterator chunk size must be 0 or greater%S
255 Fatal error: apcu_delete(): apc_delete object argument must be instance of APCUIterator.%S
0 Warning: APCUIterator::__construct(): APCUIterator invalid list type
