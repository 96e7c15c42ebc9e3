--TEST--
The stubs and the extension declare the same classes and members
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\Surface;

require __DIR__ . '/support/autoload.php';

$ofStubs = <<<'PHP'
    require "$argv[1]/support/Surface.php";
    echo implode("\n", ZM\Cache\Test\Surface::ofStubs("$argv[1]/../php-stubs"));
    PHP;
$stubs = explode("\n", Php::run($ofStubs, ['zm_cache' => false], [__DIR__])->output());
$extension = new ReflectionExtension('zm_cache');
// Only a build for tests has that class.
$real = Surface::of(array_diff($extension->getClassNames(), ['ZM\Cache\Internal\CrashPoint']));

foreach (array_diff($stubs, $real) as $fact) {
    echo "only in the stubs: $fact\n";
}
foreach (array_diff($real, $stubs) as $fact) {
    echo "only in the extension: $fact\n";
}
Show::fact('the stubs were read', in_array('ZM\Store\LightCache: public static function get(string $key): mixed', $real, true));
Show::fact('functions', $extension->getFunctions());
Show::fact('constants', $extension->getConstants());
?>
--EXPECT--
the stubs were read: true
functions: []
constants: []
