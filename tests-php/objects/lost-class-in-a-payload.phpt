--TEST--
A pool misses where a class within what a Serializable wrote is lost
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\SimpleCache;
use ZM\Cache\Test\Fork;
use ZM\Cache\Test\Objects;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';
@require __DIR__ . '/../support/ObjectSamples.php';

$cache = new SimpleCache();
(new Fork(function () use ($cache): void {
    eval('class Gone {}');
    $box = new Objects\OldStyle();
    $box->open = 'kept';
    $cache->set('whole', $box);
    $box->open = new Gone();
    $cache->set('lost', [$box]);
}))->result();
ini_set('unserialize_callback_func', 'strlen');
Show::fact('whole', $cache->get('whole')->open);
Show::fact('lost, get and has', @$cache->get('lost', 'miss'), @$cache->has('lost'));
Show::fact('unserialize() afterwards', @unserialize('O:4:"Gone":0:{}')::class, error_get_last()['message']);
?>
--EXPECT--
whole: "kept"
lost, get and has: "miss" false
unserialize() afterwards: "__PHP_Incomplete_Class" "unserialize(): Function strlen() hasn't defined the class it was called for"
