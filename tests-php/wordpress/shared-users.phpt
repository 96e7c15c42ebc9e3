--TEST--
Sites that share their users see each other's password changes and logouts, as without the drop-in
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
$guest = ['TABLE_PREFIX' => 'guest_', 'CUSTOM_USER_TABLE' => 'wp_users', 'CUSTOM_USER_META_TABLE' => 'wp_usermeta'];
$site->installBeside($guest);
$ini = ['zm_cache.shm_path' => TempDir::create() . '/table', 'zm_cache.memory' => '16M'];
foreach (['no drop-in' => null, 'drop-in' => Site::DROP_IN] as $label => $dropIn) {
    $machines = ['the owner of the tables' => $site->machine([], $ini, $dropIn), 'the guest' => $site->machine($guest, $ini, $dropIn)];
    foreach ($machines as $name => $reader) {
        $writer = current(array_diff_key($machines, [$name => true]));
        $reader->command('wp_set_password("old", 1);')->output();
        $cookie = $reader->command('echo wp_generate_auth_cookie(1, time() + 3600, "logged_in");')->output();
        $accepts = fn () => $reader->command("echo json_encode([(bool) wp_validate_auth_cookie('$cookie', 'logged_in'),
            !is_wp_error(wp_authenticate('admin', 'old'))]);")->output();
        echo "$label, $name accepts the cookie and the password: ", $accepts();
        $writer->command('WP_Session_Tokens::get_instance(1)->destroy_all();')->output();
        echo ' ', $accepts();
        $writer->command('wp_set_password("new", 1);')->output();
        echo ' ', $accepts(), "\n";
    }
}
?>
--EXPECT--
no drop-in, the owner of the tables accepts the cookie and the password: [true,true] [false,true] [false,false]
no drop-in, the guest accepts the cookie and the password: [true,true] [false,true] [false,false]
drop-in, the owner of the tables accepts the cookie and the password: [true,true] [false,true] [false,false]
drop-in, the guest accepts the cookie and the password: [true,true] [false,true] [false,false]
