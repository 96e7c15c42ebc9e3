--TEST--
APCUIterator survives whatever Reflection puts into its properties
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

apcu_store(['a' => 1, 'b' => 2]);
$panics = [];
foreach ([1.5, '/(', -1, PHP_INT_MAX, ['key' => [1], 7], new stdClass()] as $rubbish) {
    foreach ((new ReflectionClass(APCUIterator::class))->getProperties() as $property) {
        $property->setValue($spoilt = new APCUIterator(), $rubbish);
        foreach (['valid', 'current', 'next', 'key', 'getTotalSize', 'rewind'] as $method) {
            try {
                @$spoilt->$method();
            } catch (Error $error) {
                str_contains($error->getMessage(), 'internal error') && $panics[] = $error->getMessage();
            }
        }
    }
}
Show::fact('internal errors', $panics);
?>
--EXPECT--
internal errors: []
