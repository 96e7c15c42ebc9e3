--TEST--
A program's own file for one of the extension's classes is skipped, and every other declaration is left alone
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$files = glob(__DIR__ . '/../../php-stubs/{*/*,*/*/*,*/*/*/*}.php', GLOB_BRACE);
foreach ($files as $file) {
    require $file;
}
Show::values(count($files) > 40, ZM\Store\LightCache::increment('n'));

$programs = [
    'namespace ZM\Store; echo (new Neighbour())::class; class LightCache {} class Neighbour {}',
    'namespace ZM\Stork; echo (new LightCache())::class; class LightCache {}',
    'namespace ZM\Store; class Neighbour {} class Neighbour {}',
    'namespace ZM\Store; trait LightCache {}',
    'class ArrayObject {}',
];
foreach ($programs as $program) {
    $output = Php::run($program)->stdout;
    echo preg_match('/Cannot (re)?declare/', $output) ? 'refused' : $output, "\n";
}
?>
--EXPECT--
true 1
ZM\Store\Neighbour
ZM\Stork\LightCache
refused
refused
refused
