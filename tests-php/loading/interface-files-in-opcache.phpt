--TEST--
The PSR interfaces' files are harmless from opcache's memory, its file cache and preloading
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\PsrGeneration;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$app = new PsrGeneration(3);
$each = fn (string $do): string => 'foreach (' . var_export($app->interfaceFiles, true) . " as \$file) { $do; }";
// As a compiled Symfony container does it.
$container = '(static function () { ' . $each('include_once $file') . ' })();';
$folder = TempDir::create();
file_put_contents($page = "$folder/page.php", "<?php $container require '$app->mainScript';");

$fpm = new Fpm(Php::opcache(), workers: 1);
$hits = $fpm->page("echo opcache_get_status()['scripts']['{$app->interfaceFiles[0]}']['hits'];");
Show::fact('first request', $fpm->get($page));
Show::fact('second request', $fpm->get($page));
Show::fact('hits in opcache', $fpm->get($hits));

$without = ['zm_cache' => false];
$off = ['zm_cache.psr' => 0];
foreach (['with the extension last' => [$without, $off, [], []], 'with it first' => [[], [], $off, $without]] as $name => $order) {
    $cache = ['opcache.file_cache' => TempDir::create(), 'opcache.file_cache_only' => 1] + Php::opcache();
    $outputs = array_map(fn (array $ini) => Php::startFile($page, $ini + $cache)->wait()->output(), $order);
    Show::fact($name, $outputs);
    Show::fact('files in the cache', count(glob($cache['opcache.file_cache'] . "/*$page.bin")));
}

foreach (['require $file', 'opcache_compile_file($file)'] as $way) {
    file_put_contents("$folder/preload.php", '<?php ' . $each($way) . " require '$app->preloadScript';");
    $ini = ['opcache.preload' => "$folder/preload.php", 'opcache.preload_user' => posix_getpwuid(posix_geteuid())['name']];
    $again = Php::run($each('require $file') . " require '$app->mainScript';", $ini + Php::opcache());
    Show::fact("preloaded by $way", Php::startFile($page, $ini + Php::opcache())->wait()->output());
    Show::fact('included again', $again->output());
}
?>
--EXPECT--
first request: "ok ok ok ok six sixteen"
second request: "ok ok ok ok six sixteen"
hits in opcache: "1"
with the extension last: ["ok ok ok ok","ok ok ok ok","ok ok ok ok six sixteen","ok ok ok ok six sixteen"]
files in the cache: 3
with it first: ["ok ok ok ok six sixteen","ok ok ok ok six sixteen","ok ok ok ok","ok ok ok ok"]
files in the cache: 3
preloaded by require $file: "ok ok ok ok six sixteen"
included again: "ok ok ok ok six sixteen"
preloaded by opcache_compile_file($file): "ok ok ok ok six sixteen"
included again: "ok ok ok ok six sixteen"
