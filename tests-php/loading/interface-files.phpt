--TEST--
Including the PSR interfaces' own files is harmless, however it is done
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\PsrGeneration;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$ways = [
    'once' => 'foreach ($files as $file) { include_once $file; }',
    'again' => 'foreach ([...$files, ...$files] as $file) { require $file; }',
    'eval' => 'foreach ($files as $file) { eval(strtoupper(substr(file_get_contents($file), 5))); }',
    'phar' => '$phar = new Phar("$folder/app.phar");
        foreach ($files as $i => $file) { $phar->addFile($file, "$i"); require "phar://$folder/app.phar/$i"; }',
    'joined' => '$code = array_map(fn ($file) => substr(file_get_contents($file), 5), $files);
        file_put_contents("$folder/all.php", "<?php " . implode($code) . " class Next {}");
        require "$folder/all.php"; new Psr\SimpleCache\Next();',
    'braces' => '$code = array_map(fn ($file) => preg_replace("/^.{5}(.*?);(.*)/", "$1{ $2 }", file_get_contents($file)), $files);
        file_put_contents("$folder/all.php", "<?php " . implode($code) . " namespace { interface CacheInterface {} }");
        require "$folder/all.php"; new ReflectionClass("CacheInterface");',
];
$phar = is_file(PHP_EXTENSION_DIR . '/phar.so') ? ['phar'] : [];
foreach ([1, 2, 3] as $generation) {
    $app = new PsrGeneration($generation);
    foreach ([[], Php::opcache()] as $ini) {
        foreach ($ways as $name => $way) {
            $code = "\$folder = \$argv[1]; \$files = array_slice(\$argv, 2); $way require '$app->mainScript';";
            $arguments = [TempDir::create(), ...$app->interfaceFiles];
            $outcome = Php::run($code, $ini + ['extension' => $phar, 'phar.readonly' => 0], $arguments);
            echo $outcome->stdout === 'ok ok ok ok six sixteen' ? "$name " : "\n$name: $outcome->stdout\n";
        }
        echo $generation, "\n";
    }
}
?>
--EXPECT--
once again eval phar joined braces 1
once again eval phar joined braces 1
once again eval phar joined braces 2
once again eval phar joined braces 2
once again eval phar joined braces 3
once again eval phar joined braces 3
