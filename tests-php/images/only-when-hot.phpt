--TEST--
A value that is read once has no image, and one that is read often has
--CGI--
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Status;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Samples;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$cache = new SimpleCache();
foreach (['array' => Samples::rows(50), 'object' => (object) Samples::rows(50)] as $key => $value) {
    $cache->clear();
    $cache->set($key, $value);
    $cache->get($key);
    Show::fact("$key, images after one read", Status::get()['memory_images']);
    Hot::read($cache->get(...), $key);
    Show::fact("$key, has an image after many", Status::get()['memory_images'] > 0);
    Show::fact("$key, entries", Status::get()['entries']);
}
?>
--EXPECT--
array, images after one read: 0
array, has an image after many: true
array, entries: 1
object, images after one read: 0
object, has an image after many: true
object, entries: 1
