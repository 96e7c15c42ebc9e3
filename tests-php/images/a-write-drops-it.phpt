--TEST--
Each kind of write drops the image, and the next read gives the new value
--CGI--
--INI--
zm_cache.apcu=1
apc.enable_cli=1
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Status;
use ZM\Cache\Test\Hot;
use ZM\Cache\Test\Show;

require __DIR__ . '/../support/autoload.php';

$writes = [
    'store' => fn () => apcu_store('key', ['new']),
    'store a scalar' => fn () => apcu_store('key', 1),
    'delete' => fn () => apcu_delete('key'),
    'clear' => fn () => apcu_clear_cache(),
];
foreach ($writes as $name => $write) {
    apcu_store('key', ['old']);
    Hot::untilImage(apcu_fetch(...), 'key');
    $held = apcu_fetch('key');
    $write();
    Show::fact($name, ['images' => Status::get()['memory_images'], 'read' => apcu_fetch('key'), 'held' => $held]);
}
?>
--EXPECT--
store: {"images":0,"read":["new"],"held":["old"]}
store a scalar: {"images":0,"read":1,"held":["old"]}
delete: {"images":0,"read":false,"held":["old"]}
clear: {"images":0,"read":false,"held":["old"]}
