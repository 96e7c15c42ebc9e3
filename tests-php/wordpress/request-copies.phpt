--TEST--
A request keeps its copy of an entry until it forces a read or flushes its own copies
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$machine = (new Site(posts: 0))->machine();
$answers = $machine->run(<<<'PHP'
    $otherRequest = new WP_Object_Cache();
    wp_cache_add_non_persistent_groups('fleeting');
    wp_cache_set('key', 'mine', 'fleeting');
    wp_cache_set('key', 1);
    $otherRequest->set('key', 2);
    $answers['plain read'] = wp_cache_get('key');
    $answers['forced read'] = wp_cache_get('key', '', true);
    $otherRequest->set('key', 3);
    $answers['forced batch'] = wp_cache_get_multiple(['key'], '', true)['key'];
    $otherRequest->set('key', 4);
    $answers['non-persistent, elsewhere'] = $otherRequest->get('key', 'fleeting');
    wp_cache_flush_runtime();
    $answers['after flush_runtime'] = [wp_cache_get('key'), wp_cache_get('key', 'fleeting')];
    $otherRequest->delete('key');
    $answers['incr of a deleted key'] = [wp_cache_incr('key'), wp_cache_get('key')];
    wp_cache_set('key', 'old');
    $answers['a closure: set, here, elsewhere'] =
        [wp_cache_set('key', fn () => 1), wp_cache_get('key') instanceof Closure, $otherRequest->get('key')];
    wp_suspend_cache_addition(true);
    $answers['suspended add'] = wp_cache_add('new', 1);
    return $answers;
    PHP);
foreach ($answers as $label => $answer) {
    echo "$label: ", json_encode($answer), "\n";
}
?>
--EXPECT--
plain read: 1
forced read: 2
forced batch: 3
non-persistent, elsewhere: false
after flush_runtime: [4,false]
incr of a deleted key: [false,false]
a closure: set, here, elsewhere: [false,true,false]
suspended add: false
