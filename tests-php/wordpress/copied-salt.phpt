--TEST--
Sites with another database or prefix stay apart although they have one salt, which stands in for the host
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\WordPress\Site::skipUnlessPossible();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\TempDir;
use ZM\Cache\Test\WordPress\Site;

require __DIR__ . '/../support/autoload.php';

$site = new Site(posts: 0);
$site->installBeside(['TABLE_PREFIX' => 'stage_']);
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
$salt = ['WP_CACHE_KEY_SALT' => 'copied'];
$site->machine($salt, $ini)->command('wp_cache_set("key", "live"); $wpdb->query("CREATE DATABASE staging");')->output();
$others = [
    'another prefix' => ['TABLE_PREFIX' => 'stage_'],
    'another database' => ['DB_NAME' => 'staging', 'WP_INSTALLING' => true],
    'another spelling of the host' => ['DB_HOST' => ":{$site->database->socket}"],
];
foreach ($others as $label => $constants) {
    echo "$label: ", $site->machine($constants + $salt, $ini)->command('var_export(wp_cache_get("key"));')->output(), "\n";
}
?>
--EXPECT--
another prefix: false
another database: false
another spelling of the host: 'live'
