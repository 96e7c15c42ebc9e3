--TEST--
hasKey() is isset($value[$subkey])
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Store\WorkerCache;

require __DIR__ . '/../support/autoload.php';

$values = [['a' => 1, 'null' => null, 'false' => false, 5 => 0, '' => 1, "\0" => 1, '05' => 1], ['x', null, 'z'], [], 'text', 7, null];
$subkeys = ['a', 'null', 'false', 'absent', 5, '5', '05', '', "\0", 0, '0', 1, 2, 3, 4, -1, '-1', -5, '1.0', ' 1'];
$checked = 0;
foreach ($values as $value) {
    WorkerCache::set('key', $value);
    foreach ($subkeys as $subkey) {
        WorkerCache::hasKey('key', $subkey) === isset($value[$subkey]) ? $checked++ : Show::values($value, $subkey);
    }
}
Show::fact('pairs that agree', $checked);
Show::fact('an absent key', WorkerCache::hasKey('absent', 0));
?>
--EXPECT--
pairs that agree: 120
an absent key: false
