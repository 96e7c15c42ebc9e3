--TEST--
APCUIterator's shortcut for prefixes agrees with PCRE
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$keys = ['a', 'a.b', 'axb', 'a/b', 'a\\', 'ab', 'a b', 'a1', 'ad', 'b', 'A', "\xff", 'a#'];
apcu_store(array_flip($keys));
$differing = [];
foreach (['/^a\.b/', '/^a.b/', '/^a\/b/', '/^a\\\\/', '/^ab?/', '/^a b/x', '/^a\d/', '#^a\##', '/^a/i', '/^a/u', '~^a|b~', '/^/'] as $pattern) {
    $found = array_keys(iterator_to_array(new APCUIterator($pattern)));
    $wanted = array_filter($keys, fn (string $key): bool => (bool) preg_match($pattern, $key));
    count($found) === count($wanted) && array_diff($found, $wanted) === [] || $differing[] = $pattern;
}
Show::fact('patterns that differ', $differing);
?>
--EXPECT--
patterns that differ: []
