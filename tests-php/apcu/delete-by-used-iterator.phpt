--TEST--
apcu_delete() starts an iterator again that has been run through
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

apcu_store(['first' => 1, 'floats' => 2, 'a' => 3]);
$iterator = new APCUIterator('/^f/');
Show::fact('found', iterator_count($iterator));
Show::fact('deleted', apcu_delete($iterator));
Show::fact('left', apcu_exists(['first', 'floats', 'a']));
?>
--EXPECT--
found: 2
deleted: true
left: {"a":true}
