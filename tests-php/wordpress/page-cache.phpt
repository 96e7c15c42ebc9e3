--TEST--
A page cache can load and start the drop-in before most of WordPress
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Show;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$pageCache = <<<'PHP'
    <?php
    if (include_once WP_CONTENT_DIR . '/object-cache.php') {
        wp_cache_init();
        wp_cache_add_global_groups('pages');
        $GLOBALS['early'] = [wp_cache_add('hits', 0, 'pages'), wp_cache_incr('hits', 1, 'pages'), wp_cache_get('', 'pages'), $GLOBALS['wp_object_cache']->no_remote_groups];
    }
    PHP;
foreach (['one blog' => false, 'multisite' => true] as $label => $multisite) {
    $site = new Site(posts: 1, multisite: $multisite);
    foreach (['' => [], ', no extension' => ['zm_cache' => false]] as $state => $ini) {
        $machine = $site->machine(['WP_CACHE' => true], $ini);
        file_put_contents("$machine->content/advanced-cache.php", $pageCache);
        $machine->run('');
        Show::fact("$label$state", $machine->run('return [$GLOBALS["early"] ?? null, get_option("blogname")];'));
    }
}
?>
--EXPECT--
one blog: [[false,2,false,[]],"Name:first"]
one blog, no extension: [null,"Name:first"]
multisite: [[false,2,false,[]],"Name:first"]
multisite, no extension: [null,"Name:first"]
