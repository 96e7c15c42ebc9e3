--TEST--
Every declaration but those of the extension's classes is left alone
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;

require __DIR__ . '/../support/autoload.php';

$programs = [
    'a neighbour used before its declaration' => 'namespace ZM\Store; echo (new Neighbour())::class; class LightCache {} class Neighbour {}',
    'the same name in another namespace' => 'namespace ZM\Stork; echo (new LightCache())::class; class LightCache {}',
    'a neighbour declared twice' => 'namespace ZM\Store; class Neighbour {} class Neighbour {}',
    'a trait' => 'namespace ZM\Store; trait LightCache {}',
    'a class of PHP' => 'class ArrayObject {}',
];
foreach ($programs as $name => $program) {
    $output = Php::run($program)->stdout;
    echo "$name: ", preg_match('/Cannot (re)?declare/', $output) ? 'refused' : $output, "\n";
}
?>
--EXPECT--
a neighbour used before its declaration: ZM\Store\Neighbour
the same name in another namespace: ZM\Stork\LightCache
a neighbour declared twice: refused
a trait: refused
a class of PHP: refused
