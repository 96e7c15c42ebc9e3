--TEST--
A key that is too long is refused, with one warning
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

[$longest, $tooLong] = [str_repeat('k', 16_382), str_repeat('k', 16_383)];
ini_set('error_log', $log = TempDir::create() . '/log');
Show::fact('storing the longest', apcu_store($longest, 1));
Show::fact('storing a longer', apcu_store($tooLong, 2));
Show::fact('incrementing it', apcu_inc($tooLong));
Show::fact('fetching it', apcu_fetch($tooLong));
Show::fact('its entry', apcu_entry($tooLong, fn () => 3));
Show::fact('fetching the longest', apcu_fetch($longest));
Show::fact('deleting a longer', apcu_delete($tooLong));
Show::fact('warnings', Status::get()['warnings']);
Show::fact('lines logged', count(file($log)));
?>
--EXPECT--
storing the longest: true
storing a longer: false
incrementing it: false
fetching it: false
its entry: 3
fetching the longest: 1
deleting a longer: false
warnings: ["0 min ago, a write to APCu was refused: the key or namespace is longer than 16382 bytes; shorten it"]
lines logged: 1
