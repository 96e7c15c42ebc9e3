--TEST--
An entry that was too long loads when init() raises the limit
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\PersistenceFile;

require __DIR__ . '/../support/autoload.php';

$limits = ['size' => 2, 'max_strlen' => 8];
$file = new PersistenceFile('{"a": "123456789", "b": 1}');
echo $file->run(<<<'PHP'
    LightCache::unset('b');
    Show::fact('init with a higher limit', LightCache::init(['max_strlen' => 9]));
    Show::fact('entries', LightCache::getAll());
    PHP, $limits);
?>
--EXPECTF--
Warning: loading DIR/_cache.json: these entries do not fit, and stay in the file: "a" (%s)
init with a higher limit: true
entries: {"a":"123456789"}
