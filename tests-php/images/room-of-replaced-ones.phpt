--TEST--
Images are still made after many times the table has been lent and replaced
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['zm_cache.memory' => '4M'], workers: 1);
$page = $fpm->page('require "' . __DIR__ . '/../support/autoload.php";' . <<<'PHP'
    ZM\Store\WorkerCache::set('key', [random_bytes(20_000)]);
    ZM\Cache\Test\Hot::read(ZM\Store\WorkerCache::get(...), 'key');
    echo ZM\Cache\Status::get()['memory_images'] > 20_000 ? 'with' : 'without';
    PHP);
$answers = array_map(fn ($response) => $response->text(), $fpm->getMany($page, count: 600, concurrency: 1));
Show::fact('requests with an image and without', array_count_values($answers));
?>
--EXPECT--
requests with an image and without: {"with":600}
