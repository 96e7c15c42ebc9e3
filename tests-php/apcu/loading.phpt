--TEST--
It loads by dl(), by a pool file, beside igbinary and with opcache's file cache
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$use = <<<'PHP'
    if (extension_loaded('apcu') && function_exists('apcu_fetch')) {
        $own = new class ('/^k/') extends APCUIterator {};
        echo json_encode([apcu_store('k', [APC_ITER_KEY]), apcu_fetch('k'), iterator_count($own), ini_set('apc.use_request_time', '1')]);
    } else {
        echo 'absent';
    }
    PHP;
$folder = TempDir::create();
file_put_contents("$folder/use.php", "<?php $use");
file_put_contents("$folder/dl.php", '<?php dl("zm_cache"); require __DIR__ . "/use.php";');
symlink(Php::extension(), "$folder/zm_cache.so");
is_file(PHP_EXTENSION_DIR . '/posix.so') && symlink(PHP_EXTENSION_DIR . '/posix.so', "$folder/posix.so");
$on = ['zm_cache.apcu' => 1, 'apc.enable_cli' => 1, 'zm_cache.memory' => '2M'];
$opcache = Php::opcache();
isset($opcache['zend_extension']) && $opcache['zend_extension'] = PHP_EXTENSION_DIR . '/opcache.so';

$late = ['zm_cache' => false, 'extension_dir' => $folder, 'enable_dl' => 1] + $on;
$cgi = preg_replace('~php(?=[^/]*$)~', 'php-cgi', PHP_BINARY);
foreach ([$late, $late + $opcache] as $ini) {
    $requests = new Process(['env', '-i', $cgi, ...Php::options($ini), '-q', '-T', '3', "$folder/dl.php"]);
    Show::values('dl', substr_count($requests->wait()->output(), '[true,[2],1,"0"]'));
}

// The second pool runs what the first has compiled.
file_put_contents("$folder/other.conf", "[other]\nlisten = $folder/other.sock\npm = static\npm.max_children = 1\n[global]\n");
$pool = ['php_value[extension]' => Php::extension()];
$fpm = new Fpm(['zm_cache' => false] + $on + $opcache, workers: 1, pool: $pool, global: ['include' => "$folder/other.conf"]);
echo 'pools ', $fpm->get("$folder/use.php"), $fpm->get("$folder/use.php");
echo (new ZM\Cache\Test\FastCgiRequest("$folder/other.sock", "$folder/use.php"))->response()->text(), ' ';
$fpm->stop();
Show::values($fpm->crashes());

echo 'igbinary ', Php::run($use, Side::ours(['igbinary']) + ['apc.serializer' => 'igbinary'])->output(), "\n";

$cached = ['opcache.file_cache' => TempDir::create(), 'opcache.file_cache_only' => 1, 'enable_dl' => 0] + $opcache;
foreach ([1, 0, 1] as $isOn) {
    echo 'file cache ', Php::startFile("$folder/use.php", ['zm_cache.apcu' => $isOn] + $on + $cached)->wait()->output(), "\n";
}
?>
--EXPECT--
"dl" 3
"dl" 3
pools [true,[2],1,"0"][true,[2],1,"0"]absent []
igbinary [true,[2],1,"0"]
file cache [true,[2],1,"0"]
file cache absent
file cache [true,[2],1,"0"]
