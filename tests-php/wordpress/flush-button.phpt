--TEST--
Only an administrator with a nonce can flush from wp-admin, and in a multisite only the network's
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

$signIn = <<<'PHP'
    $id = $_GET['role'] === 'first' ? 1 : wp_insert_user(['user_login' => $_GET['role'], 'user_pass' => 'x', 'role' => $_GET['role']]);
    $_COOKIE[LOGGED_IN_COOKIE] = wp_generate_auth_cookie($id, time() + 3600, 'logged_in');
    wp_set_current_user($id);
    require_once ABSPATH . WPINC . '/class-wp-admin-bar.php';
    ZM_Cache_Admin::addButton($bar = new WP_Admin_Bar());
    return [$_COOKIE, wp_create_nonce('zm_cache_flush'), html_entity_decode($bar->get_node('zm_cache_flush')->href ?? '')];
    PHP;
foreach (['one blog' => false, 'multisite' => true] as $label => $multisite) {
    $machine = (new Site(posts: 0, multisite: $multisite))->machine();
    foreach (['editor', 'administrator', 'first'] as $role) {
        [$cookies, $nonce, $button] = $machine->run($signIn, ['role' => $role]);
        $flushes = function (string $nonce) use ($machine, $cookies): bool {
            $machine->run('wp_cache_set("mark", true);');
            $machine->adminPost(['action' => 'zm_cache_flush', '_wpnonce' => $nonce], $cookies);
            return !$machine->run('return wp_cache_get("mark");');
        };
        Show::fact("$label, $role: has the button, flushes with a wrong nonce, with the right one", str_contains($button, $nonce), $flushes('wrong'), $flushes($nonce));
    }
}
?>
--EXPECT--
one blog, editor: has the button, flushes with a wrong nonce, with the right one: false false false
one blog, administrator: has the button, flushes with a wrong nonce, with the right one: true false true
one blog, first: has the button, flushes with a wrong nonce, with the right one: true false true
multisite, editor: has the button, flushes with a wrong nonce, with the right one: false false false
multisite, administrator: has the button, flushes with a wrong nonce, with the right one: false false false
multisite, first: has the button, flushes with a wrong nonce, with the right one: true false true
