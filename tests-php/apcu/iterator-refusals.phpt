--TEST--
APCUIterator refuses what APCu refuses
--INI--
zm_cache.apcu=1
apc.enable_cli=1
apc.shm_size=2M
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$iterator = new APCUIterator();
Show::attempt('key() past the end', $iterator->key(...));
Show::attempt('clone', fn () => clone $iterator);
$bare = (new ReflectionClass(APCUIterator::class))->newInstanceWithoutConstructor();
Show::attempt('valid() without a constructor', $bare->valid(...));
Show::attempt('deleting by it', fn () => apcu_delete($bare));
foreach (['new APCUIterator("/(/")', 'new APCUIterator(null, 1 << 32)', 'new APCUIterator(chunk_size: -1)', 'apcu_delete(new stdClass())', 'new APCUIterator(list: 3)'] as $code) {
    $outcome = Php::run("$code;", Side::ours());
    echo $outcome->status, preg_replace(['/ in \S+ on line 1/', '/\n+/'], ['', ' '], rtrim($outcome->stdout)), "\n";
}
?>
--EXPECTF--
key() past the end: Error: Cannot call key() on invalid iterator
clone: Error: Trying to clone an uncloneable object of class APCUIterator
valid() without a constructor: Error: Trying to use uninitialized APCUIterator
deleting by it: Error: Trying to use uninitialized APCUIterator
255 Warning: APCUIterator::__construct(): Compilation failed: %s Fatal error: APCUIterator::__construct(): Could not compile regular expression: /(/%S
255 Fatal error: APCUIterator::__construct(): APCUIterator format is invalid%S
255 Fatal error: APCUIterator::__construct(): APCUIterator chunk size must be 0 or greater%S
255 Fatal error: apcu_delete(): apc_delete object argument must be instance of APCUIterator.%S
0 Warning: APCUIterator::__construct(): APCUIterator invalid list type
