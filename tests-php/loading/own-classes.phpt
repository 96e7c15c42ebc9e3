--TEST--
A program's own file for one of the extension's classes is skipped
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$files = array_merge(...array_map(fn (string $depth) => glob(__DIR__ . "/../../php-stubs/$depth.php"), ['*/*', '*/*/*', '*/*/*/*']));
foreach ($files as $file) {
    require $file;
}
Show::fact('over 40 files included', count($files) > 40);
Show::fact("the extension's class is in force", ZM\Store\LightCache::increment('n'));
?>
--EXPECT--
over 40 files included: true
the extension's class is in force: 1
