--TEST--
Where APCu loses or hides something, this does not
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Apcu\Hooked;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

apcu_store(['5' => 'five', 'a' => 1]);
Show::values(apcu_fetch(['5'])[5], apcu_fetch(['5', 'a', 'b'])['5'], apcu_exists(['a', '5', 'a']));

ini_set('serialize_precision', '3');
apcu_store('floats', [M_PI, (object) [M_PI], new ArrayObject([M_PI])]);
[$plain, $object, $serialized] = apcu_fetch('floats');
Show::values($plain === M_PI, $object->{0} === M_PI, $serialized[0] === M_PI);

Show::outcome(fn () => apcu_store(['first' => 1, 'second' => fn () => 1, 'third' => 3]));
Show::values(apcu_exists(['first', 'second', 'third']));

Show::values(apcu_store('resource', [new Hooked(), STDIN]), apcu_fetch('resource')[1], apcu_fetch('calls of __sleep'));

$iterator = new APCUIterator('/^f/');
Show::values(iterator_count($iterator), apcu_delete($iterator), apcu_exists(['first', 'floats', 'a']));

[$longest, $tooLong] = [str_repeat('k', 16_382), str_repeat('k', 16_383)];
ini_set('error_log', $log = TempDir::create() . '/log');
Show::values(apcu_store($longest, 1), apcu_store($tooLong, 2), apcu_inc($tooLong), apcu_fetch($tooLong), apcu_entry($tooLong, fn () => 3));
Show::values(apcu_fetch($longest), apcu_delete($tooLong), Status::get()['warnings'], count(file($log)));
?>
--EXPECT--
"five" "five" {"a":true,"5":true}
true true true
Exception: Serialization of 'Closure' is not allowed
{"first":true}
true 0 1
2 true {"a":true}
true false false false 3
1 false ["an APCu key of more than 16382 bytes was not stored"] 1
