--TEST--
The functions, class and constants are those of APCu and of the stubs
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';

ZM\Cache\Test\Apcu\Side::skipWithoutReal();
?>
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$describe = <<<'PHP'
    array_map(fn ($file) => require $file, array_slice($argv, 1));
    $facts = ZM\Cache\Test\Surface::of(['APCUIterator']);
    foreach (preg_grep('/^apcu?_/', array_merge(...array_values(get_defined_functions()))) as $name) {
        $function = new ReflectionFunction($name);
        $parameters = str_replace(['UNKNOWN', 'NULL'], ['<default>', 'null'], implode($function->getParameters()));
        $facts[] = "$name $parameters {$function->getReturnType()}";
    }
    foreach (preg_grep('/^APC_/', array_keys(get_defined_constants())) as $name) {
        $facts[] = "$name " . constant($name);
    }
    echo implode("\n", $facts);
    PHP;
$facts = fn (array $ini, array $files = []): array =>
    explode("\n", Php::run($describe, $ini, [__DIR__ . '/../support/Surface.php', ...$files])->output());
$ours = $facts(Side::ours());
foreach ([$facts(Side::real()), $facts(['zm_cache' => false], glob(__DIR__ . '/../../php-stubs-apcu/*.php'))] as $other) {
    Show::fact('only ours, and only theirs', [...array_diff($ours, $other)], [...array_diff($other, $ours)]);
}
$module = new ReflectionExtension('apcu');
Show::fact('functions', count($module->getFunctions()));
Show::fact('constants', count($module->getConstants()));
Show::fact('classes', $module->getClassNames());
Show::fact('version', phpversion('apcu'));
Show::fact('apc.serializer', ini_get('apc.serializer'));
Show::fact('apc.shm_size', ini_get('apc.shm_size'));
Show::fact('setting apc.enabled', ini_set('apc.enabled', '0'));
Show::fact('setting apc.use_request_time', ini_set('apc.use_request_time', '1'));
ob_start();
$module->info();
Show::fact('phpinfo() names the provider', str_contains(ob_get_clean(), 'Provided by => zm_cache'));
?>
--EXPECT--
only ours, and only theirs: [] []
only ours, and only theirs: [] []
functions: 14
constants: 15
classes: ["APCUIterator"]
version: "5.1.28"
apc.serializer: "php"
apc.shm_size: "32M"
setting apc.enabled: false
setting apc.use_request_time: "0"
phpinfo() names the provider: true
