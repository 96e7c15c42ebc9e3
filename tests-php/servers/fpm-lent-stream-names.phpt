--TEST--
Lent strings can name stream wrappers and filters, which PHP releases last of all
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$fpm = new Fpm(['zm_cache.memory' => '1M'], workers: 4);
$page = $fpm->page('require "' . __DIR__ . '/../support/autoload.php";' . <<<'PHP'
    use ZM\Store\WorkerCache;
    WorkerCache::set('names', ['wrapper' . mt_rand(), 'filter' . mt_rand(), random_bytes(mt_rand(9000, 20_000))]);
    [$wrapper, $filter] = ZM\Cache\Test\Hot::read(WorkerCache::get(...), 'names');
    echo stream_wrapper_register($wrapper, stdClass::class) + stream_filter_register($filter, 'php_user_filter');
    PHP);
$answers = array_map(fn ($response) => $response->text(), $fpm->getMany($page, count: 2000, concurrency: 4));
Show::values(array_unique($answers), $fpm->get($fpm->page('echo count(ZM\Cache\Status::verify());')), $fpm->crashes());
?>
--EXPECT--
["2"] "0" []
