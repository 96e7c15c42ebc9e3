--TEST--
dl() works with and without opcache, request after request, and leaves the classes that a program has
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\PsrGeneration;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$app = new PsrGeneration(3);
$folder = TempDir::create();
$ini = ['zm_cache' => false, 'extension_dir' => $folder, 'enable_dl' => 1];
$opcache = ['zend_extension' => PHP_EXTENSION_DIR . '/opcache.so'] + Php::opcache();
symlink(Php::extension(), "$folder/zm_cache.so");
is_file(PHP_EXTENSION_DIR . '/posix.so') && symlink(PHP_EXTENSION_DIR . '/posix.so', "$folder/posix.so");
file_put_contents("$folder/own.php", <<<'PHP'
    <?php
    $early = new Early();
    class Early extends Exception {}
    class Own extends ZM\Cache\SimpleCache {}
    class Counted extends ZM\Cache\CachePool implements Countable { function count(): int { return 1; } }
    $own = new Own();
    $isOurs = $own instanceof ZM\Cache\SimpleCache && new Counted() instanceof Psr\Cache\CacheItemPoolInterface;
    echo json_encode([$isOurs, $own->set('key', [1]), $own->get('key'), ZM\Store\LightCache::$last_error]);
    PHP);
file_put_contents("$folder/page.php", '<?php dl("zm_cache"); require __DIR__ . "/own.php";');
$include = 'foreach (array_slice($argv, 1) as $file) { require $file; }';
$cgi = preg_replace('~php(?=[^/]*$)~', 'php-cgi', PHP_BINARY);
foreach (['without opcache' => $ini, 'with opcache' => $ini + $opcache] as $name => $settings) {
    echo "$name\n";
    foreach (['dl() first' => "dl('zm_cache'); $include", 'interfaces first' => "$include dl('zm_cache');"] as $order => $start) {
        Show::fact($order, Php::run("$start require '$app->mainScript';", $settings, $app->interfaceFiles)->output());
    }
    // With the test runner's SCRIPT_FILENAME, it would run this test instead.
    $requests = new Process(['env', '-i', $cgi, ...Php::options($settings), '-q', '-T', '5', "$folder/page.php"]);
    Show::fact('requests that worked', substr_count($requests->wait()->output(), '[true,true,[1],""]'));
    $taken = 'namespace ZM\Store; class LightCache { public $own = "own"; } $object = new LightCache(); dl("zm_cache");';
    echo 'a class that was there: ', trim(Php::run($taken . 'echo $object->own, (new LightCache())->own, WorkerCache::add("n", 1);', $settings)->output()), "\n";
}
?>
--EXPECT--
without opcache
dl() first: "ok ok ok ok six sixteen"
interfaces first: "ok ok ok ok six sixteen"
requests that worked: 5
a class that was there: Warning: zm_cache: ZM\Store\LightCache is declared already, and stays as it is; load the extension earlier in Unknown on line 0
ownown1
with opcache
dl() first: "ok ok ok ok six sixteen"
interfaces first: "ok ok ok ok six sixteen"
requests that worked: 5
a class that was there: Warning: zm_cache: ZM\Store\LightCache is declared already, and stays as it is; load the extension earlier in Unknown on line 0
ownown1
