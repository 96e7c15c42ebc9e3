--TEST--
Keys of digits are found in the result of a fetch of many
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

apcu_store(['5' => 'five', 'a' => 1]);
Show::fact('an int key', apcu_fetch(['5'])[5]);
Show::fact('a string key', apcu_fetch(['5', 'a', 'b'])['5']);
Show::fact('apcu_exists', apcu_exists(['a', '5', 'a']));
?>
--EXPECT--
an int key: "five"
a string key: "five"
apcu_exists: {"a":true,"5":true}
