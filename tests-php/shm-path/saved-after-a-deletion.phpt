--TEST--
After its table's file is deleted, a server that stops saves the new table, and not the old one's values
--SKIPIF--
<?php

if (ZEND_THREAD_SAFE) {
    exit('skip a thread-safe PHP joins no second table');
}
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$folder = TempDir::create();
$ini = [
    'zm_cache.shm_path' => "$folder/table",
    'zm_cache.memory' => '2M',
    'zm_cache.light_cache.persistence_path' => "$folder/cache.json",
    'error_log' => '/dev/null',
];
$fpm = new Fpm($ini, workers: 1);
$set = $fpm->page('ZM\Store\LightCache::set($_GET["key"], $_GET["value"], -2); isset($_GET["save"]) && ZM\Store\LightCache::savePersistence();');
$fpm->get($set, ['key' => 'saved', 'value' => 'old', 'save' => 1]);
$fpm->get($set, ['key' => 'saved', 'value' => 'stale']);
unlink("$folder/table");
usleep(1_050_000);
$fpm->get($set, ['key' => 'saved', 'value' => 'new', 'save' => 1]);
$fpm->get($set, ['key' => 'unsaved', 'value' => 'new']);
$fpm->stop();
$saved = json_decode(file_get_contents("$folder/cache.json"), true);
Show::fact('in the file', $saved['saved'], $saved['unsaved'] ?? null);
?>
--EXPECT--
in the file: "new" "new"
